package generate

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestTaillardStartsAsPublished(t *testing.T) {
	if text, _ := TaillardNamed("ta01"); !strings.HasPrefix(string(text), "15 15\n6 94 12 66 4 10 ") {
		t.Errorf("got %.40s", text)
	}
}

func TestRandomCSPHasTheSizesAsked(t *testing.T) {
	text, _ := RandomCSP(6, 5, 15, 0.2, 3)
	var problem struct {
		Variables   []any
		Constraints []struct {
			Scope     [2]string
			Forbidden [][2]int
		}
	}
	if err := json.Unmarshal(text, &problem); err != nil {
		t.Fatal(err)
	}
	scopes := map[[2]string]bool{}
	for _, c := range problem.Constraints {
		if scopes[c.Scope] = true; len(c.Forbidden) != 5 || c.Scope[0] >= c.Scope[1] {
			t.Errorf("got %v", c)
		}
	}
	if len(problem.Variables) != 6 || len(scopes) != 15 {
		t.Errorf("%d variables and %d scopes", len(problem.Variables), len(scopes))
	}
}

func TestImpossibleSizesAreRefused(t *testing.T) {
	if _, err := RandomCSP(3, 5, 4, 0.2, 1); err == nil || !strings.Contains(err.Error(), "constraints must be from 0 to 3") {
		t.Errorf("got %v", err)
	}
	if _, err := Taillard(0, 5, 1, 1); err == nil || !strings.Contains(err.Error(), "jobs") {
		t.Errorf("got %v", err)
	}
}
