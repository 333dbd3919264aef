"""`python -m trmdoc` is the `trmdoc` command."""

import sys

from trmdoc.cli import main

sys.exit(main())
