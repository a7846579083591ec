inputs a a_on b b_on
1101
1000
1100
1111
