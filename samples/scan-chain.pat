# Three shifts load new data and, at the same time, read out the old.
inputs shift scan_in x
1 a X
1 b X
1 c X
