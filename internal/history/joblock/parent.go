package joblock

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
)

// ownersVariable lists the owners of the claims under which a process was started, outermost first.
const ownersVariable = "RETRY_LOCKS"

// Variable returns the entry for a command's environment that tells a retry within it about these claims.
func Variable(claims ...*Claim) string {
	owners := strings.Fields(os.Getenv(ownersVariable))
	for _, c := range claims {
		owners = append(owners, c.Owner())
	}
	return ownersVariable + "=" + strings.Join(owners, " ")
}

// queuesBehindParent reports whether the claim would wait for a job that has started this process, directly or indirectly.
func (c *Claim) queuesBehindParent(job Marker) bool {
	if c.request.Mode != Queue {
		return false
	}
	return slices.Contains(strings.Fields(os.Getenv(ownersVariable)), job.owner) || openInAncestor(job.lockPath())
}

func (c *Claim) awaitParent(ctx context.Context, parent Marker) error {
	if c.request.OnParentConflict == nil {
		return ErrParent
	}
	ctx, cancel := context.WithTimeoutCause(ctx, c.request.OnParentConflict(), ErrParent)
	defer cancel()
	err := parent.await(ctx)
	if err != nil && errors.Is(context.Cause(ctx), ErrParent) {
		return ErrParent
	}
	return err
}
