package core_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"gowci/core"
)

// threeTypes returns 66, 30 and 4 rows of five features. The second type is high in
// feature 0, and the rare third in feature 1.
func threeTypes() (x core.Strided, types []int32) {
	random := rand.New(rand.NewPCG(1, 1))
	var data []float64
	for kind, size := range []int{66, 30, 4} {
		for range size {
			values := make([]float64, 5)
			for j := range values {
				values[j] = random.NormFloat64()
			}
			if kind > 0 {
				values[kind-1] += 20
			}
			data = append(data, values...)
			types = append(types, int32(kind))
		}
	}
	return core.RowMajor(data, len(types), 5), types
}

func ExampleValleyTest() {
	x, types := threeTypes()
	var options core.ValleyOptions
	options.Ignore = []int32{1} // compare the first type with the rare one
	result, err := core.ValleyTest(context.Background(), x, types, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.ClusterSizes, result.PValue < 0.001, result.Route)
	// Output: [66 4] true tail
}

func ExampleValleyTree() {
	x, _ := threeTypes()
	tree, err := core.ValleyTree(context.Background(), x, core.DefaultValleyTreeOptions())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d clusters, with the support %.1f\n", tree.NClusters, tree.Support)
	// Output: 3 clusters, with the support [1.0 1.0 0.9]
}

func ExampleCompareClusters() {
	x, types := threeTypes()
	for i := 0; i < 66; i += 2 {
		types[i] = 3 // half of the first type under another label
	}
	result, err := core.CompareClusters(context.Background(), x, types, core.DefaultPairsOptions())
	if err != nil {
		log.Fatal(err)
	}
	for _, pair := range result.Pairs[:3] {
		fmt.Println(pair.First, pair.Second, pair.Outcome)
	}
	// Output:
	// 0 1 distinct
	// 0 2 distinct
	// 0 3 not distinct
}

func ExampleMarkers() {
	x, types := threeTypes()
	options := core.DefaultMarkerOptions()
	options.N, options.Reference = 1, "0"
	result, err := core.Markers(context.Background(), x, types, options)
	if err != nil {
		log.Fatal(err)
	}
	for _, marker := range result.Markers {
		fmt.Println("cluster", marker.Cluster, "feature", marker.Feature, "AUC", marker.AUC)
	}
	// Output:
	// cluster 1 feature 0 AUC 1
	// cluster 2 feature 1 AUC 1
}

func ExamplePredict() {
	x, _ := threeTypes()
	tree, err := core.ValleyTree(context.Background(), x, core.DefaultValleyTreeOptions())
	if err != nil {
		log.Fatal(err)
	}
	newRows := core.RowMajor([]float64{
		0, 20, 0, 0, 0, // like the rare type
		0, 0, 0, 0, 20, // like none
	}, 2, 5)
	placed, err := core.Predict(context.Background(), tree.Classifier, newRows, core.PredictOptions{Reject: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(placed.Labels)
	// Output: [2 -1]
}

func ExampleSigClust() {
	x, _ := threeTypes()
	result, err := core.SigClust(context.Background(), x, nil, core.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("p = %.3f, %s\n", result.PValue, result.Verdict)
	// Output: p = 0.001, separated
}

func ExampleCompare() {
	x, types := threeTypes()
	second, odd := make([]int32, len(types)), make([]int32, len(types))
	for i, kind := range types {
		second[i], odd[i] = kind%2, int32(i%2)
	}
	labelings := []core.Labeling{{Name: "second", Labels: second}, {Name: "odd", Labels: odd}}
	results, err := core.Compare(context.Background(), x, labelings, core.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results[0].Verdict, results[1].Verdict)
	// Output: separated no_evidence
}

func ExampleTree() {
	x, _ := threeTypes()
	tree, err := core.Tree(context.Background(), x, core.DefaultTreeOptions())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.NClusters, "clusters")
	// Output: 3 clusters
}

func ExampleCluster() {
	x := core.RowMajor([]float64{0, 1, 2, 9}, 4, 1)
	found, err := core.Cluster(context.Background(), x, core.ClusterOptions{G: 0.5, NComponents: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Labels)
	// Output: [0 0 0 1]
}

func ExampleWCI() {
	x := core.RowMajor([]float64{0, 1, 2, 3}, 4, 1)
	index, err := core.WCI(context.Background(), x, []int32{0, 0, 1, 1}, 0, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", index)
	// Output: 0.20
}

func ExampleIndex() {
	x := core.RowMajor([]float64{0, 1, 2, 3, 100, 101, 102, 103}, 8, 1)
	var options core.IndexOptions
	options.Batch = []int32{0, 0, 0, 0, 1, 1, 1, 1}
	index, _, err := core.Index(context.Background(), x, []int32{0, 0, 1, 1, 0, 0, 1, 1}, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", index)
	// Output: 0.20
}

func ExampleSparseRows() {
	// The rows are (2, 0), (3, 0), (0, 1) and (0, 1).
	x, err := core.SparseRows(4, 2, []int32{0, 1, 2, 3, 4}, []int32{0, 0, 1, 1}, []float32{2, 3, 1, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(x.Dims())
	// Output: 4 2
}
