# The run that benches/sender_tb.v records.
inputs rst write send addr wdata[1] wdata[0]
100000
100000
000000
010001
000000
001000
000000
001100
000000
000000
000000
000000
