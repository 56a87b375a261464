//go:build !amd64 || noasm

package kernel

func fourDotsWide(*[4][]float64, Block[float32], Block[float32]) bool { return false }
func addCrossWide[T Float](_, _ Block[T], _ int) bool                 { return false }
func threeGroupsWide([][]float64, Block[float32], [][]uint8) bool     { return false }
