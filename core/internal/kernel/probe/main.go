// Command probe shows what this build computes, so that platforms can be compared.
//
//	probe kernels     prints a digest of each kernel's output, over many shapes
//	probe draws       prints the null draws and p-values of seeded tests
//	probe once        calls each kernel once, for counting instructions
package main

import (
	"encoding/json"
	"log"
	"math/rand/v2"
	"os"
)

func main() {
	var report any
	switch os.Args[len(os.Args)-1] {
	case "kernels":
		report = kernelDigests()
	case "draws":
		report = seededTests()
	case "once":
		report = callOnce()
	default:
		log.Fatal("usage: probe kernels | draws | once")
	}
	check(json.NewEncoder(os.Stdout).Encode(report))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// uniform gives values within ±1 by exact arithmetic, so every platform has the same inputs.
func uniform[T float32 | float64](random *rand.Rand, count int) []T {
	values := make([]T, count)
	for i := range values {
		values[i] = T(float64(int64(random.Uint64())>>11) / (1 << 52))
	}
	return values
}
