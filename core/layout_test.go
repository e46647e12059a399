package core

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// usesBetweenFiles lists the files of a package and, for each, one name that it uses of every other.
func usesBetweenFiles(t *testing.T, folder string) (paths []string, uses []map[int]string) {
	paths, _ = filepath.Glob(folder + "/*.go")
	paths = slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") })
	set, files := token.NewFileSet(), []*ast.File(nil)
	for _, path := range paths {
		file, err := parser.ParseFile(set, path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		files, uses = append(files, file), append(uses, map[int]string{})
	}
	// The imports are not loaded, and the errors that follow from that do not matter here.
	info := &types.Info{Uses: map[*ast.Ident]types.Object{}}
	_, _ = (&types.Config{Error: func(error) {}}).Check(folder, set, files, info)
	for name, object := range info.Uses {
		user, owner := slices.Index(paths, set.Position(name.Pos()).Filename), slices.Index(paths, set.Position(object.Pos()).Filename)
		if owner >= 0 && owner != user {
			uses[user][owner] = name.Name
		}
	}
	return paths, uses
}

// The linter keeps the packages in order. This does the same for the files of those that organise a call.
func TestFilesUseEachOtherInOneDirection(t *testing.T) {
	for _, folder := range []string{".", "internal/api", "internal/run", "internal/run/report", "internal/run/assignment", "internal/portfolio"} {
		paths, uses := usesBetweenFiles(t, folder)
		_, cycle := model.TopologicalOrder(len(paths), func(file int) (used []int) {
			for other := range uses[file] {
				used = append(used, other)
			}
			return used
		})
		for _, file := range cycle {
			for _, other := range cycle {
				if name := uses[file][other]; name != "" {
					t.Errorf("in a cycle, %s uses %s of %s", paths[file], name, paths[other])
				}
			}
		}
		if len(paths) == 0 {
			t.Errorf("%s has no files", folder)
		}
	}
}
