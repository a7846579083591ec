inputs idle a b c d
1XXX0
