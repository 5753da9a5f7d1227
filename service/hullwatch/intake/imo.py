"""IMO ship numbers."""

import re

from hullwatch.intake.sheet import fold


def imo_number(written: str) -> str:
    """The seven digits. The last is that of the sum of the first six, weighted 7 down to 2."""
    found = re.fullmatch(r"(?:imo)? ?([0-9]{7})", fold(written))
    if not found:
        raise ValueError(f"'{written[:40]}' is not an IMO number, which has seven digits.")
    digits = found[1]
    check = sum(int(digit) * (7 - place) for place, digit in enumerate(digits[:6])) % 10
    if check != int(digits[6]):
        raise ValueError(
            f"IMO number {digits} fails its check digit, which for {digits[:6]} is {check}. "
            "Compare it with her certificate."
        )
    return digits
