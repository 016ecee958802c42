"""`nox -s docs`: rewrite the generated tables of the pages named, or of all. A test fails if they are stale."""

import sys

from generators import DOCS, PAGES, generated

for page in sys.argv[1:] or PAGES:
    (DOCS / page).write_text(generated(page), encoding="utf-8")
