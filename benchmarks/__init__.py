"""Measurements for docs/performance.md. Run them with `python -m benchmarks`.

To add one, write a module in a group's folder and list it in that folder's `NAMES`. It defines:

    measure(quick) -> results    figures that JSON can hold, stored in results/NAME.json
    report(results) -> str       its section of the page, from a `##` heading on
    plot(results) -> dict        optional: figures by file name, saved in docs/images/
"""
