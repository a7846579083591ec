inputs a s b
1X1
