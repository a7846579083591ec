inputs A0 A1 A2 A3 B0 B1 B2 B3 S0 S1 S2 S3 M Cn
# F = A (logic mode), with B unknown
1 0 1 0 X X X X 1 1 1 1 1 1
# F = A plus B: 5 plus 2 or 3
1 0 1 0 X 1 0 0 1 0 0 1 0 1
# F = minus 1, whatever A and B are
X X X X X X X X 1 1 0 0 0 1
