"""How many cases the fuzzer needs to catch each of many planted faults: `python -m bench.power`."""
