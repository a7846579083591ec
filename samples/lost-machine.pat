# Push, turn twice, push again, and go on turning.
inputs turn
init X
0
1
1
0
1
1
