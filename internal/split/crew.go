package split

import (
	"cmp"
	"sync"
	"sync/atomic"

	"github.com/xoxa-xml/xoxa/internal/pace"
)

// maxJobs is as many goroutines as pay. Reading, normalizing and hashing stay
// on the caller's, and three others parse faster than that can follow.
const maxJobs = 4

// working counts the goroutines that parse segments, for all documents. So a
// program that reads as many documents at once as it has cores starts no workers.
var working atomic.Int32

// A crew is the caller's goroutine and the workers that help it. A worker ends
// as soon as there is no segment for it.
type crew struct {
	jobs    int
	cores   int32
	todo    chan *block // nil until gather
	workers atomic.Int32
	running sync.WaitGroup
}

func (c *crew) gather() {
	c.cores = int32(pace.Cores())
	c.jobs = min(cmp.Or(c.jobs, maxJobs), maxJobs, int(c.cores))
	c.todo = make(chan *block, c.blocksAhead())
	working.Add(1)
}

// blocksAhead is enough to keep the workers busy while the caller parses a segment too.
func (c *crew) blocksAhead() int {
	if c.jobs == 1 {
		return 1
	}
	return 2*c.jobs + 1
}

// assign queues a block's segment, and starts a worker if there is a core for one.
func (c *crew) assign(b *block) {
	b.assigned = true
	c.todo <- b
	if int(c.workers.Load()) < c.jobs-1 && working.Load() < c.cores {
		c.workers.Add(1)
		working.Add(1)
		c.running.Go(c.work)
	}
}

func (c *crew) work() {
	defer c.workers.Add(-1)
	defer working.Add(-1)
	var pacer pace.Pacer
	for working.Load() <= c.cores {
		pacer.YieldIfDue()
		select {
		case b := <-c.todo:
			b.parse()
		default:
			return
		}
	}
}

// finish returns once b has been parsed, if it was assigned. Meanwhile the caller parses what is queued.
func (c *crew) finish(b *block) {
	for b.assigned {
		if len(b.done) > 0 { // which comes first, as it frees a block for reading
			<-b.done
			b.assigned = false
			return
		}
		select {
		case <-b.done:
			b.assigned = false
		case other := <-c.todo:
			other.parse()
		}
	}
}

// dismiss waits for the workers to end.
func (c *crew) dismiss() {
	if c.todo != nil {
		c.running.Wait()
		working.Add(-1)
		c.todo = nil
	}
}
