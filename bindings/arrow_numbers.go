package bindings

import (
	"math"

	"github.com/apache/arrow/go/v17/arrow"

	"gowci/bindings/foreign"
)

// numbers is the values of one column in one batch.
type numbers interface {
	// copyTile sets dst[i*stride+j] to value first+i*width+j, for i below rows and
	// j below columns.
	copyTile(dst []float64, stride, first, width, rows, columns int)
}

// numbers views the span's values directly. With a column for each of 12,000 genes,
// Arrow's importer would take a fifth as long as the test.
func (s span) numbers(t arrow.DataType) (numbers, error) {
	if s.bufferCount != 2 || !s.buffer(1).IsReal() {
		return nil, errMalformed
	}
	return newNumbers(s, t.ID()), nil
}

func newNumbers(data span, id arrow.Type) numbers {
	switch id {
	case arrow.INT8:
		return plainOf[int8](data)
	case arrow.UINT8:
		return plainOf[uint8](data)
	case arrow.INT16:
		return plainOf[int16](data)
	case arrow.UINT16:
		return plainOf[uint16](data)
	case arrow.INT32:
		return plainOf[int32](data)
	case arrow.UINT32:
		return plainOf[uint32](data)
	case arrow.INT64:
		return plainOf[int64](data)
	case arrow.UINT64:
		return plainOf[uint64](data)
	case arrow.FLOAT16:
		return halves(plainOf[uint16](data))
	case arrow.FLOAT32:
		return plainOf[float32](data)
	default:
		return plainOf[float64](data)
	}
}

type number interface {
	arrow.IntType | arrow.UintType | float32 | float64
}

type plain[T number] []T

func plainOf[T number](s span) plain[T] {
	return foreign.Pointer[T](s.buffer(1)).Slice(s.start + s.count)[s.start:]
}

func (p plain[T]) copyTile(dst []float64, stride, first, width, rows, columns int) {
	if width == 1 {
		for i, value := range p[first:][:rows] {
			dst[i*stride] = float64(value)
		}
		return
	}
	for i := range rows {
		out := dst[i*stride:][:columns]
		for j, value := range p[first+i*width:][:columns] {
			out[j] = float64(value)
		}
	}
}

// halves are decoded here because Arrow v17 misreads subnormal ones.
type halves []uint16

func (h halves) copyTile(dst []float64, stride, first, width, rows, columns int) {
	for i := range rows {
		for j, bits := range h[first+i*width:][:columns] {
			dst[i*stride+j] = decodeHalf(bits)
		}
	}
}

func decodeHalf(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * fraction / (1 << 24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	default:
		return math.NaN()
	}
}

// numberAt returns value i of a column.
func numberAt(values numbers, i int) float64 {
	var value [1]float64
	values.copyTile(value[:], 1, i, 1, 1, 1)
	return value[0]
}
