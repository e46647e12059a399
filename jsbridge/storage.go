package jsbridge

import (
	"encoding/json"
	"errors"

	"github.com/hack-pad/hackpadfs"

	"github.com/leeway-solver/leeway/core"
	"github.com/leeway-solver/leeway/internal/workspace"
)

// stored is the answer about one document. With Conflict, nothing was changed.
type stored struct {
	Document json.RawMessage `json:"document,omitzero"`
	Revision string          `json:"revision,omitzero"`
	Conflict bool            `json:"conflict,omitzero"`
}

// store serves the verbs of the workspace. The data of a save is its document.
// A browser that clears its storage ends the connection to it, so after a failure it tries once more with a new one.
func (s *server) store(r *request, data []byte) (value any, err error) {
	if s.files != nil {
		if value, err = r.store(s.files, data); err == nil {
			return value, nil
		}
	}
	files, err := s.openFiles()
	if err != nil {
		return nil, &core.Error{Message: err.Error()}
	}
	s.files = files
	return r.store(files, data)
}

func (r *request) store(files hackpadfs.FS, data []byte) (value any, err error) {
	w, one := workspace.Workspace{Files: files}, &stored{}
	value = one
	switch r.Store {
	case "list":
		value, err = w.List()
	case "load":
		one.Document, one.Revision, err = w.Load(r.ID)
	case "save":
		one.Revision, err = w.Save(data, r.Revision)
	default:
		err = w.Delete(r.ID, r.Revision)
	}
	if one.Conflict = errors.Is(err, workspace.ErrConflict); err != nil && !one.Conflict {
		return nil, &core.Error{Message: err.Error()}
	}
	return value, nil
}
