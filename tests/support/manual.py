import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    """The blocks of code in one language on a page of the manual."""
    found = re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / page).read_text(), re.M | re.S)
    assert found, f"{page} has no {language} block"
    return found
