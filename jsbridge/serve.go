//go:build js

package jsbridge

import (
	"context"
	"encoding/json"
	"errors"
	"syscall/js"
	"time"

	"github.com/hack-pad/hackpadfs"
	"github.com/hack-pad/hackpadfs/indexeddb"

	"github.com/leeway-solver/leeway/internal/team"
)

// breathEvery is how long Go may compute before it lets the worker read its messages.
const breathEvery = 25 * time.Millisecond

// Serve gives the worker's host object a function to call, and then waits for ever.
func Serve() {
	host := js.Global().Get("leewayHost")
	s := &server{openFiles: openStorage}
	resumed := make(chan struct{}, 1)
	host.Set("resume", js.FuncOf(func(js.Value, []js.Value) any {
		resumed <- struct{}{}
		return nil
	}))
	host.Set("call", js.FuncOf(func(_ js.Value, args []js.Value) any {
		request, problem := []byte(args[0].String()), make([]byte, args[1].Length())
		js.CopyBytesToGo(problem, args[1])
		go func() {
			ctx := &breathing{Context: context.Background(), host: host, resumed: resumed, last: time.Now()}
			answer := s.handle(team.With(ctx, linkOf(host)), request, problem, func(result []byte) { host.Call("progress", string(result)) })
			host.Call("answer", string(answer))
		}()
		return nil
	}))
	select {}
}

// linkOf is the call's link to the other workers, by way of the client, or nil if it is on its own.
func linkOf(host js.Value) *team.Link {
	member := host.Get("member")
	if member.IsUndefined() {
		return nil
	}
	inbox := host.Get("findings")
	return &team.Link{
		Member: member.Int(),
		Send:   func(f team.Finding) { host.Call("share", string(encode(f))) },
		Receive: func() []team.Finding {
			findings := make([]team.Finding, inbox.Length())
			for i := range findings {
				if err := json.Unmarshal([]byte(inbox.Call("shift").String()), &findings[i]); err != nil {
					panic(err)
				}
			}
			return findings
		},
	}
}

func openStorage() (files hackpadfs.FS, err error) {
	defer func() {
		if recover() != nil { // as the library does where there is no IndexedDB
			err = errors.New("this browser does not allow storage here")
		}
	}()
	return indexeddb.NewFS(context.Background(), "leeway-workspace", indexeddb.Options{})
}

// breathing is a context that yields to JavaScript when it is asked whether it has ended.
// Nothing preempts WebAssembly, so there is no other moment at which an abort could arrive.
type breathing struct {
	context.Context
	host    js.Value
	resumed chan struct{}
	last    time.Time
	err     error
}

func (b *breathing) Err() error {
	if b.err == nil && time.Since(b.last) >= breathEvery {
		b.host.Call("pause")
		<-b.resumed
		if b.last = time.Now(); b.host.Get("aborted").Bool() {
			b.err = context.Canceled
		}
	}
	return b.err
}
