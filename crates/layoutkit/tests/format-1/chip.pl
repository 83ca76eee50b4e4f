clock 0 4
