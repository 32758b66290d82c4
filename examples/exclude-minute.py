"""Flags the first minute of a samples table as excluded, in place. Needs pandas and pyarrow."""
import sys

import pandas as pd

EXCLUDED = 32  # a bit of the flag column

samples = pd.read_parquet(sys.argv[1])
first_minute = samples.time_unix_s < samples.time_unix_s.min() + 60
samples.loc[first_minute, "flag"] |= EXCLUDED
samples.to_parquet(sys.argv[1], index=False)
