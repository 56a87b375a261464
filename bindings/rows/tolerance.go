package rows

import (
	"math"
	"strconv"
	"strings"
)

// tolerance is how far saving, rounding or casting a column can have moved its values.
type tolerance struct{ absolute, relative float64 }

func (t tolerance) at(value float64) float64 { return max(t.absolute, t.relative*math.Abs(value)) }

func (t tolerance) or(other tolerance) tolerance {
	return tolerance{max(t.absolute, other.absolute), max(t.relative, other.relative)}
}

// toleranceOf goes by the last digit that a column shows: in its decimals, in its significant digits, and in binary.
func toleranceOf(t table, column int) tolerance {
	const mostValues, fewestDigits, halfBits, singleBits, parsedBits = 2000, 3, 10, 23, 44
	var values []float64
	bits := halfBits
	for row := 0; row < t.count; row += 1 + t.count/mostValues {
		value := t.row(row)[column]
		if value == 0 || !(math.Abs(value) <= math.MaxFloat64) {
			continue
		}
		values = append(values, value)
		for _, more := range []int{singleBits, parsedBits} {
			if math.Float64bits(value)<<(12+bits) != 0 {
				bits = max(bits, more)
			}
		}
	}
	size := 64
	if bits <= singleBits {
		size = 32
	}
	decimals, digits := 0, fewestDigits
	for _, value := range values {
		mantissa, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(value), 'e', -1, size), "e")
		exponent, _ := strconv.Atoi(power)
		own := len(strings.Replace(mantissa, ".", "", 1))
		decimals, digits = max(decimals, own-1-exponent), max(digits, own)
	}
	// Anything under a whole step allows for rounding down, and still tells neighbouring steps apart.
	const underAStep = 1 - 1e-6
	return tolerance{underAStep * math.Pow10(-decimals), max(math.Ldexp(1, -bits), math.Pow10(1-digits)/2)}
}
