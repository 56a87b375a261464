package kernel

import (
	"math"
	"math/bits"
)

func addProductPortable[T Float](c Block[T], alpha T, a Factor[T], b Block[T]) {
	for i := range c.Rows {
		out := c.Row(i)
		for j := 0; j < len(out); j += 4 {
			var s0, s1, s2, s3 T
			for k := range b.Rows {
				x, y := a.Data[i*a.Down+k*a.Across], b.Data[k*b.Stride+j:][:4]
				s0, s1, s2, s3 = s0+x*y[0], s1+x*y[1], s2+x*y[2], s3+x*y[3]
			}
			out[j] += alpha * s0
			out[j+1] += alpha * s1
			out[j+2] += alpha * s2
			out[j+3] += alpha * s3
		}
	}
}

func dotPortable[S, T Float](sum []S, row []T) S {
	var s0, s1, s2, s3 S
	for j := 0; j < len(row); j += 4 {
		x, y := sum[j:j+4], row[j:j+4]
		s0, s1, s2, s3 = s0+x[0]*S(y[0]), s1+x[1]*S(y[1]), s2+x[2]*S(y[2]), s3+x[3]*S(y[3])
	}
	return (s0 + s1) + (s2 + s3)
}

func axpyPortable[S, T Float](sum []S, weight S, row []T) {
	sum = sum[:len(row)]
	for j, x := range row {
		sum[j] += weight * S(x)
	}
}

func rowDotsPortable[T Float](out []T, a Block[T], v []T) {
	for i := range a.Rows {
		out[i] = dotPortable(v, a.Row(i))
	}
}

func pickedDotsPortable(out []float32, a Block[float32], picked []int32, v []float32) {
	for t, i := range picked {
		out[t] = dotPortable(v, a.Row(int(i)))
	}
}

func rowNormsPortable[T Float](out []T, a Block[T]) {
	for i := range a.Rows {
		out[i] = dotPortable(a.Row(i), a.Row(i))
	}
}

func addRowsPortable[T Float](sum []T, a Block[T], weights []T) {
	for i := range a.Rows {
		axpyPortable(sum, weights[i], a.Row(i))
	}
}

func prefixDotsPortable[T Float](out, sum []float64, a Block[T], lead int, order []int32) {
	for t, i := range order {
		row := a.Row(int(i))[:min(a.Columns, lead+Pad(int(i)+1))]
		out[t] = dotPortable(sum, row)
		axpyPortable(sum, 1, row)
	}
}

func addToGroupsPortable(sums []float64, a Block[float32], groups []uint8) {
	for i, group := range groups {
		axpyPortable(sums[int(group)*a.Columns:], 1, a.Row(i))
	}
}

func blendPortable(a Block[float32], balance, weights []float32) {
	for i := range a.Rows {
		row := a.Row(i)
		for j, rest := range balance[:len(row)] {
			row[j] = weights[2*i]*row[j] + weights[2*i+1]*rest
			balance[j] = rest - row[j]
		}
	}
}

func markBelowPortable(marks []uint8, values []float32, negate []uint8, levels *[2]float32) {
	clear(marks[:len(values)/Group])
	for i, x := range values {
		if (x-levels[0])*(1-2*float32(negate[i])) < levels[1] {
			marks[i/Group] |= 1 << (i % Group)
		}
	}
}

func nextBits(s *Generators, lane int) uint32 {
	a, b, c, d := s[0][lane], s[1][lane], s[2][lane], s[3][lane]
	s[0][lane], s[1][lane], s[2][lane], s[3][lane] = a^b^d, a^b^c, a^c^b<<9, bits.RotateLeft32(b^d, 11)
	return bits.RotateLeft32(a+d, 7) + a
}

// normalsPortable is the Box-Muller transform.
func normalsPortable(state *Generators, dst, scale []float32) {
	const lanes = NormalBatch / 2
	for start := 0; start < len(dst); start += NormalBatch {
		for lane := range lanes {
			u := (float32(nextBits(state, lane)>>1) + 0.5) / 0x1p31
			radius := math.Sqrt(-2 * math.Log(float64(u)))
			turn := nextBits(state, lane)
			sin, cos := math.Sincos(float64(int32(turn<<1)) * (math.Pi / 0x1p32))
			if turn>>31 == 1 {
				cos = -cos
			}
			j := start + lane
			dst[j], dst[j+lanes] = float32(radius*cos)*scale[j], float32(radius*sin)*scale[j+lanes]
		}
	}
}
