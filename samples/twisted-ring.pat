# It runs unreset for three frames, and is reset in frame 4.
inputs reset
init X
0
0
0
1
0
0
