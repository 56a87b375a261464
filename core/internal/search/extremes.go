package search

// greater is max without its care for NaN and -0, which costs several instructions.
func greater(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}
