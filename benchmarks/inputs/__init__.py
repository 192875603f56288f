"""The maps that benchmarks run on."""
