"""A full covariance matrix of the arcs, and its factors."""

from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from drayage._errors import Fault, InputError
from drayage._limits import MAX_COVARIANCE_ROWS, MAX_NUMBER
from drayage._model.matrix import Floats, array_schema, as_matrix, to_lists
from drayage._model.periods import has_road

# A singular matrix that was saved with few digits has small negative eigenvalues, which are set to zero. That may raise
# an arc's variance by at most _REPAIR_OF_OWN x its own variance + _REPAIR_OF_LARGEST x the largest variance.
_REPAIR_OF_OWN, _REPAIR_OF_LARGEST = 1e-2, 1e-3
_ASYMMETRY = 1e-6
_LEAST_EIGENVALUE = 1e-13


def _as_covariance(value: Any) -> Floats:
    return as_matrix(value, lowest=-MAX_NUMBER, most_rows=MAX_COVARIANCE_ROWS)


Covariance = Annotated[Floats, PlainValidator(_as_covariance), PlainSerializer(to_lists), array_schema(2)]


def factorise(minutes: Floats, covariance: Floats) -> Floats:
    """The loadings F, as `[origin][destination][factor]`, for which F times its transpose is the covariance.

    There are as many factors as the matrix has rank. The entries of arcs without a road are ignored.
    """
    sites = len(minutes)
    if len(covariance) != sites**2:
        raise _refusal("", f"has {len(covariance)} rows, but needs one for each of the {sites} x {sites} arcs")
    arcs = np.flatnonzero(has_road(minutes))
    matrix = covariance[np.ix_(arcs, arcs)]
    _require_symmetric(matrix, arcs)
    values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
    variances = matrix.diagonal()
    repair = vectors**2 @ np.maximum(-values, 0)
    excess = repair - _REPAIR_OF_OWN * variances - _REPAIR_OF_LARGEST * variances.max(initial=0)
    if (excess > 0).any():
        worst = arcs[excess.argmax()]
        cause = f"is not positive semi-definite: it has the eigenvalue {values[0]:.4g}, and the entries of row {worst}"
        raise _refusal("", f"{cause} (from site {worst // sites} to site {worst % sites}) are the most at odds")
    kept = values > _LEAST_EIGENVALUE * values.max(initial=0)
    loadings = np.zeros((sites**2, kept.sum()))
    loadings[arcs] = vectors[:, kept] * np.sqrt(values[kept])
    return loadings.reshape(sites, sites, loadings.shape[1])


def _require_symmetric(matrix: Floats, arcs: np.ndarray) -> None:
    for i, j in np.argwhere(np.isinf(matrix))[:1]:
        raise _refusal(f"[{arcs[i]}][{arcs[j]}]", "is null, but minutes has a road for both arcs")
    for i in np.flatnonzero(matrix.diagonal() < 0)[:1]:
        cause = f"is the variance {matrix[i, i]:g}; with a negative one the matrix is not positive semi-definite"
        raise _refusal(f"[{arcs[i]}][{arcs[i]}]", cause)
    for i, j in np.argwhere(np.abs(matrix - matrix.T) > _ASYMMETRY * np.abs(matrix).max(initial=0))[:1]:
        cause = f"is {matrix[i, j]:.9g}, but [{arcs[j]}][{arcs[i]}] is {matrix[j, i]:.9g}; the matrix must be symmetric"
        raise _refusal(f"[{arcs[i]}][{arcs[j]}]", cause)


def _refusal(entry: str, cause: str) -> InputError:
    return InputError([Fault(f"covariance{entry}", cause)])
