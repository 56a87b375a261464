package main

import (
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// dependency is a package of another module that the library links.
type dependency struct{ importPath, module, version, folder string }

func (t toolchain) dependencies(flags ...string) ([]dependency, error) {
	const format = "{{if and .Module (not .Module.Main)}}" +
		"{{.ImportPath}}\t{{.Module.Path}}\t{{.Module.Version}}\t{{.Dir}}{{end}}"
	output, err := t.run(slices.Concat([]string{"list", "-buildvcs=false", "-deps", "-f", format}, flags,
		[]string{"./capi"})...)
	var found []dependency
	for line := range strings.Lines(output) {
		if f := strings.Split(strings.TrimSpace(line), "\t"); len(f) == 4 {
			found = append(found, dependency{f[0], f[1], f[2], f[3]})
		}
	}
	return found, err
}

var licenceName = regexp.MustCompile(`(?i)^(LICEN[CS]E|COPYING|NOTICE|PATENTS)(\.txt|\.md)?$`)

// licences returns the files that cover the package, by the import path that each would
// have. They lie in its folder or in one above it.
func (d dependency) licences() map[string]string {
	files := map[string]string{}
	for name, folder := d.importPath, d.folder; strings.HasPrefix(name, d.module); name, folder = path.Dir(name),
		filepath.Dir(folder) {
		for subfolder, takeAll := range map[string]bool{"": false, "THIRD_PARTY_LICENSES": true} {
			entries, _ := os.ReadDir(filepath.Join(folder, subfolder))
			for _, entry := range entries {
				if !entry.IsDir() && (takeAll || licenceName.MatchString(entry.Name())) {
					files[path.Join(name, subfolder, entry.Name())] = filepath.Join(folder, subfolder, entry.Name())
				}
			}
		}
	}
	return files
}

func (t toolchain) writeNotices(output string) error {
	dependencies, err := t.dependencies()
	if err != nil {
		return err
	}
	files := map[string]string{}
	for _, d := range dependencies {
		licences := d.licences()
		if len(licences) == 0 {
			return fmt.Errorf("%s has no licence file", d.module)
		}
		for name, file := range licences {
			files[name+" ("+d.version+")"] = file
		}
	}
	root, err := t.run("env", "GOROOT")
	if err != nil {
		return err
	}
	// Debian and Homebrew move Go's licence out of its root. Its own x/sys has the same one.
	for _, name := range []string{"LICENSE", "PATENTS"} {
		files["Go/"+name] = filepath.Join(root, name)
		for _, d := range dependencies {
			if _, err := os.Stat(files["Go/"+name]); err != nil && d.module == "golang.org/x/sys" {
				files["Go/"+name] = d.licences()[path.Join(d.module, name)]
			}
		}
	}
	notices := []byte("gowci's library contains the software below, under these terms.\n")
	for _, name := range slices.Sorted(maps.Keys(files)) {
		text, err := os.ReadFile(files[name])
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		notices = fmt.Appendf(notices, "\n======== %s\n\n%s", name, text)
	}
	return os.WriteFile(output, notices, 0o644)
}
