package main

// readEnvironment has nothing to do on Windows, where Go asks the system at each look-up.
// C's getenv would not do: msvcrt keeps a copy, which misses what Python and R set.
func readEnvironment() {}
