package main

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestOnlyDeclarationsAreExported(t *testing.T) {
	const header = `/* Call gowci_late(x) last.
 * gowci_comment(y) */
const char *gowci_version(void);
gowci_status gowci_job_free(gowci_job job,
                            gowci_error *error);
typedef struct gowci_error {
`
	if got := declaredFunctions(header); !slices.Equal(got, []string{"gowci_version", "gowci_job_free"}) {
		t.Errorf("found %q", got)
	}
}

func TestACompilersPathMayHaveSpaces(t *testing.T) {
	got := splitCommand(`"/my tools/clang"  -arch 'arm64'`)
	if !slices.Equal(got, []string{"/my tools/clang", "-arch", "arm64"}) {
		t.Errorf("split into %q", got)
	}
}

func TestLicencesComeFromThePackageAndAboveItInItsModule(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{
		"LICENSE", "m/NOTICE.txt", "m/license.go", "m/a/b/LICENSE", "m/c/LICENSE", "m/THIRD_PARTY_LICENSES/Sun",
	} {
		if err := copyFile("builder_test.go", filepath.Join(root, name)); err != nil {
			t.Fatal(err)
		}
	}
	files := dependency{"x.test/m/a/b", "x.test/m", "v1.0.0", filepath.Join(root, "m/a/b")}.licences()
	want := []string{"x.test/m/NOTICE.txt", "x.test/m/THIRD_PARTY_LICENSES/Sun", "x.test/m/a/b/LICENSE"}
	if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, want) {
		t.Errorf("found %q", got)
	}
	for _, file := range files {
		if _, err := os.Stat(file); err != nil {
			t.Error(err)
		}
	}
}
