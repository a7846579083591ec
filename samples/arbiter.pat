inputs req_a req_b
init X
11
11
10
11
