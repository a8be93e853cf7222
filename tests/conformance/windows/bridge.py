"""Runs under Wine, in a browser's place. It hands its arguments to Linux's Chromium, and waits until that has ended."""

import json
import os
import sys
import time
from pathlib import Path

request = Path(__file__).with_name(f"{os.getpid()}.request")
unfinished = request.with_suffix(".unfinished")
unfinished.write_text(json.dumps(sys.argv[1:]))
unfinished.rename(request)
while request.exists():
    time.sleep(0.1)
