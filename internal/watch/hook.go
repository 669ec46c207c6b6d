package watch

// A Hook is the part of package xoxa's options that only Xoxa's own packages can set.
type Hook struct {
	Watchers []Watcher
	// SecondPass, if set, takes the place of all other watchers, and of the user's
	// writers and handlers. They have had their output in a first pass.
	SecondPass Watcher
}

// Reach returns h. It leads here from the options that embed a Hook.
func (h *Hook) Reach() *Hook { return h }

// hooked is what a xoxa.Option is applied to. This package cannot name that
// type, since package xoxa does not export it and imports this one.
type hooked interface{ Reach() *Hook }

// Attach returns the option that has w watch a parse. Call it as Attach[xoxa.Option](w).
func Attach[Option ~func(Options), Options hooked](w Watcher) Option {
	return func(o Options) { o.Reach().Watchers = append(o.Reach().Watchers, w) }
}

// SecondPass returns the option that makes w the only output of a parse. Call it as Attach is.
func SecondPass[Option ~func(Options), Options hooked](w Watcher) Option {
	return func(o Options) { o.Reach().SecondPass = w }
}
