package jobs

import "example.com/project/jobs/pool"

func New() *pool.Pool { return new(pool.Pool) }
