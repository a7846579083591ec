inputs a b
XX
