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
    print_json({"$schema": "https://json-schema.org/draft/2020-12/schema", **body})


def _with_standard_bounds(node: dict[str, Any]) -> dict[str, Any]:
    """Renames bounds such as `ge` to JSON Schema's words, which pydantic fails to do after a validator."""
    renamed = {name: node[bound] for bound, name in _BOUNDS.items() if bound in node}
    return {key: value for key, value in node.items() if key not in _BOUNDS} | renamed
