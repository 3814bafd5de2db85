"""`drayage schema`"""

import json
from enum import StrEnum
from typing import Annotated, Any

import typer

from drayage import Plan, Problem
from drayage._cli.streams import print_json

_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


class Format(StrEnum):
    PROBLEM = "problem"
    PLAN = "plan"


def schema(of: Annotated[Format, typer.Argument(metavar="problem|plan")] = Format.PROBLEM) -> None:
    """Print the JSON Schema of a problem or of a plan."""
    model = Problem if of is Format.PROBLEM else Plan
    body = json.loads(json.dumps(model.model_json_schema()), object_hook=_with_standard_bounds)
    if of is Format.PROBLEM:
        _require_an_end_in_each_list(body["$defs"]["Request"]["properties"])
    print_json({"$schema": "https://json-schema.org/draft/2020-12/schema", **body})


def _require_an_end_in_each_list(request: dict[str, Any]) -> None:
    """The model refuses an empty list of ends in a validator, which pydantic cannot see into."""
    for key in ("origin", "destination"):
        for form in request[key]["anyOf"]:
            if form.get("type") == "array":
                form["minItems"] = 1


def _with_standard_bounds(node: dict[str, Any]) -> dict[str, Any]:
    """Renames bounds such as `ge` to JSON Schema's words, which pydantic fails to do after a validator."""
    renamed = {name: node[bound] for bound, name in _BOUNDS.items() if bound in node}
    return {key: value for key, value in node.items() if key not in _BOUNDS} | renamed
