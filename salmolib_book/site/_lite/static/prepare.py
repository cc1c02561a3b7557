"""Runs in the browser's Python once its packages are unpacked, before the kernel starts."""

import gc
import importlib
import json
import site
import sys
from pathlib import Path

importlib.invalidate_caches()

# This matplotlib's list of fonts is labelled for another version, and has its builder's fonts too.
# Left so, it is made again at every start, with a warning.
path = Path(site.getsitepackages()[0], "matplotlib", "fontlist.json")
fonts = json.loads(path.read_text()) | {"_version": 330}
for kind in ("afmlist", "ttflist"):
    fonts[kind] = [font for font in fonts[kind] if font["fname"].startswith("fonts/")]
path.write_text(json.dumps(fonts))

# Each look into the reader's folder is a round trip through the page, so imports look there last.
sys.path.sort(key=lambda entry: entry == "")

# A search for garbage through everything imported would hold up a slider, so make it rare.
gc.set_threshold(20_000)
