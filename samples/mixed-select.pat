inputs a b req ready
11XX
