"""The pieces that statistics are made of: lag rules, detrending and long-run variances."""
