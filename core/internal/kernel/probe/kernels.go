package main

import (
	"encoding/binary"
	"fmt"
	"hash"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"gowci/core/internal/kernel"
)

// call is one kernel with its inputs.
type call struct {
	Name     string `json:"name"`
	Elements int    `json:"elements"` // entries read, multiply-adds for a product, or normals made
	run      func()
	outputs  []any
}

func calls(random *rand.Rand, rows, columns, depth int) []call {
	var state kernel.Generators
	for i := range 32 {
		state[i/8][i%8] = random.Uint32()
	}
	normals, scale := make([]float32, rows*columns), uniform[float32](random, rows*columns)
	generator := call{
		"Normals float32", len(normals), func() { kernel.Normals(&state, normals, scale) }, []any{normals, &state},
	}
	a := kernel.Block[float32]{Data: scale, Stride: columns, Rows: rows, Columns: columns}
	sums, groups := uniform[float64](random, 5*columns), make([]uint8, rows)
	for i := range groups {
		groups[i] = uint8(random.IntN(5))
	}
	grouping := call{"AddToGroups float32", rows * columns, func() { kernel.AddToGroups(sums, a, groups) }, []any{sums}}
	picked := make([]int32, rows)
	negate := make([]uint8, len(scale))
	dots := make([]float32, rows)
	marks := make([]uint8, len(scale)/8)
	for i := range negate {
		picked[i%rows], negate[i] = int32(random.IntN(rows)), uint8(random.IntN(2))
	}
	picking := call{"PickedDots float32", rows * columns, func() {
		kernel.PickedDots(dots, a, picked, scale)
	}, []any{dots}}
	marking := call{"MarkBelow float32", len(scale), func() {
		kernel.MarkBelow(marks, scale, negate, 0.3, -0.1)
	}, []any{marks}}
	blended, balance := a, uniform[float32](random, columns)
	blended.Data = slices.Clone(scale)
	blending := call{
		"Blend float32", rows * columns, func() { kernel.Blend(blended, balance, scale) }, []any{blended.Data, balance},
	}
	return slices.Concat([]call{generator, grouping, picking, marking, blending},
		callsIn[float32](random, rows, columns, depth), callsIn[float64](random, rows, columns, depth))
}

func callsIn[T float32 | float64](random *rand.Rand, rows, columns, depth int) []call {
	block := func(rows int) kernel.Block[T] {
		stride := columns + random.IntN(5)
		return kernel.Block[T]{Data: uniform[T](random, rows*stride), Stride: stride, Rows: rows, Columns: columns}
	}
	a, b, c := block(rows), block(depth), block(rows)
	left := kernel.Factor[T]{Data: uniform[T](random, rows*depth), Down: depth, Across: 1}
	if random.IntN(2) == 0 {
		left.Down, left.Across = 1, rows
	}
	v, out, weights := uniform[T](random, columns), make([]T, rows), uniform[T](random, rows)
	sum, dots, order := uniform[float64](random, columns), make([]float64, rows), make([]int32, rows)
	lead, swept := max(0, columns-rows), 0
	for t, i := range random.Perm(rows) {
		order[t], swept = int32(i), swept+min(columns, lead+kernel.Pad(i+1))
	}
	in := fmt.Sprintf(" %T", T(0))
	return []call{
		{"AddProduct" + in, rows * columns * depth, func() { kernel.AddProduct(c, -0.3, left, b) }, []any{c.Data}},
		{"RowDots" + in, rows * columns, func() { kernel.RowDots(out, a, v) }, []any{out}},
		{"RowNorms" + in, rows * columns, func() { kernel.RowNorms(out, a) }, []any{out}},
		{"AddRows" + in, rows * columns, func() { kernel.AddRows(v, a, weights) }, []any{v}},
		{"Dot" + in, columns, func() { dots[0] = kernel.Dot(sum, a.Row(0)) }, []any{dots}},
		{"Axpy" + in, columns, func() { kernel.Axpy(sum, 0.3, a.Row(0)) }, []any{sum}},
		{"PrefixDots" + in, swept, func() { kernel.PrefixDots(dots, sum, a, lead, order) }, []any{dots, sum}},
	}
}

func kernelDigests() map[string]uint64 {
	random, hashes, digests := rand.New(rand.NewPCG(1, 2)), map[string]hash.Hash64{}, map[string]uint64{}
	for range 200 {
		for _, c := range calls(random, kernel.Group*(1+random.IntN(6)), kernel.Group*(1+random.IntN(12)),
			1+random.IntN(40)) {
			if hashes[c.Name] == nil {
				hashes[c.Name] = fnv.New64a()
			}
			c.run()
			for _, output := range c.outputs {
				check(binary.Write(hashes[c.Name], binary.LittleEndian, output))
			}
			digests[c.Name] = hashes[c.Name].Sum64()
		}
	}
	return digests
}

// callOnce calls mark before and after each kernel, for a trace to show.
func callOnce() []call {
	all := calls(rand.New(rand.NewPCG(1, 2)), 16, 240, 48)
	for _, c := range all {
		mark()
		c.run()
	}
	mark()
	return all
}

//go:noinline
func mark() {}
