"""`python -m upsell_teach` is the same as `upsell-teach`."""

from upsell_teach.cli import main

raise SystemExit(main())
