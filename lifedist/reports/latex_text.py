"""Any text as pdfLaTeX can print it, with no package for its characters."""

import re
import unicodedata

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathrm{o} pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_SYMBOLS = "infty leq geq pm times approx to cdot neq dagger ldots surd div"
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    # After the end of a row, a bracket or a star would be read as an option of the line break.
    **{character: "{" + character + "}" for character in "[]*"},
    **{chr(ord("α") + i): f"$\\{name}$" for i, name in enumerate(_GREEK.split())},
    **{c: f"$\\{name}$" for c, name in zip("ΓΔΘΛΞΠΣΦΨΩ", _CAPITALS.split(), strict=True)},
    **{c: f"$\\{name}$" for c, name in zip("∞≤≥±×≈→·≠†…√÷", _SYMBOLS.split(), strict=True)},
    **{character: f"$^{digit}$" for digit, character in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{character: f"$_{digit}$" for digit, character in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "°": r"$^\circ$",
    "µ": r"$\mu$",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    **{character: character for character in "ßæÆøØłŁœŒ£€§"},
}
_LATEX_ACCENTS = set("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327")


def escape_latex(text: str) -> str:
    """Text that pdfLaTeX prints as it is. A character that it lacks becomes its code point."""
    text = unicodedata.normalize("NFC", " ".join(_CONTROL.sub("", text).split()))
    return "".join(map(_latex_character, text))


def _latex_character(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha():
        known = ord(character) < 0x180 and set(accents) <= _LATEX_ACCENTS
        return character if known else letter
    return f"(U+{ord(character):04X})"
