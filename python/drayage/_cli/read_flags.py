"""The options of `read`, as flags."""

import inspect
from typing import Annotated

from drayage._cli.options import option
from drayage._files.flags import READ_PANELS

READ_FLAGS = [
    inspect.Parameter(
        flag.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[flag.kind | None, option(flag.name, panel=panel)],
    )
    for panel, flags in READ_PANELS.items()
    for flag in flags
]
