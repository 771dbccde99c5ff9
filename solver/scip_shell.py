"""Act as the scip program, through the library inside the pyscipopt wheel."""

import ctypes
import importlib.util
import signal
import sys
from pathlib import Path

SCIP_OKAY = 1


def library() -> Path:
    """Return libscip, or else the extension module that links to it."""
    spec = importlib.util.find_spec("pyscipopt")
    if spec is None or spec.origin is None:
        sys.exit("pyscipopt is not installed")
    package = Path(spec.origin).parent
    for pattern in ("../pyscipopt.libs/libscip*", ".dylibs/libscip*", "scip.*.so"):
        for path in package.glob(pattern):
            return path
    sys.exit(f"there is no SCIP library in {package}")


def main() -> int:
    """Run SCIP's shell on this program's arguments."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # until SCIP sets its own handler
    words = [b"scip", *(word.encode() for word in sys.argv[1:])]
    argv = (ctypes.c_char_p * (len(words) + 1))(*words)
    code = ctypes.CDLL(str(library())).SCIPrunShell(len(words), argv, b"scip.set")
    return 0 if code == SCIP_OKAY else 1


if __name__ == "__main__":
    sys.exit(main())
