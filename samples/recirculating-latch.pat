# Nobody knows what the clock and d do in these frames.
inputs clock load d
init a
X0X
X0X
X0X
X0X
