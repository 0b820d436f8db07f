"""Run this from tests/. With the name of a world it prints that world's calls and outcomes, which
can be compared with those of another commit. Without one it records every digest anew."""

import json
import sys

from small_inputs import DIGESTS, WORLDS, visited

if sys.argv[1:]:
    print(*visited(sys.argv[1]).lines, sep="\n")
else:
    digests = {name: visited(name).digest() for name in WORLDS}
    DIGESTS.write_text(json.dumps(digests, indent=0) + "\n")
