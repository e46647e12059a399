package simulation

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/base/random"
)

// threePoint is a duration that lies between low and low plus width. Peak is where the most likely one lies in that, from 0 to 1.
type threePoint struct {
	low, width, peak float64
	// pert is nil if the distribution is triangular.
	pert *pertTable
}

// at is the duration that so large a share of the draws stays below.
func (d *threePoint) at(share float64) float64 {
	switch {
	case d.pert != nil:
		return d.low + d.width*d.pert.at(share)
	case share < d.peak:
		return d.low + d.width*math.Sqrt(share*d.peak)
	}
	return d.low + d.width*(1-math.Sqrt((1-share)*(1-d.peak)))
}

func (d *threePoint) moments() (mean, variance float64) {
	mean, variance = (1+d.peak)/3, (1-d.peak+d.peak*d.peak)/18
	if d.pert != nil {
		mean = (1 + 4*d.peak) / 6
		variance = mean * (1 - mean) / 7
	}
	return d.low + d.width*mean, d.width * d.width * variance
}

const pertCells = 512

// pertTable is PERT's beta distribution, which has no simple inverse: the share of the draws below the edge of each cell.
type pertTable [pertCells + 1]float64

func newPertTable(peak float64) *pertTable {
	var table pertTable
	for cell := range pertCells {
		x := (float64(cell) + 0.5) / pertCells
		table[cell+1] = table[cell] + math.Pow(x, 4*peak)*math.Pow(1-x, 4*(1-peak))
	}
	for edge := range table {
		table[edge] /= table[pertCells]
	}
	return &table
}

func (t *pertTable) at(share float64) float64 {
	cell := 0
	for step := pertCells / 2; step > 0; step /= 2 {
		if t[cell+step] <= share {
			cell += step
		}
	}
	return (float64(cell) + (share-t[cell])/(t[cell+1]-t[cell])) / pertCells
}

// outage is the failures of one resource, as one task meets them. They come at random while it works, and their lengths are exponential.
type outage struct {
	resource     int
	every, lasts float64
}

func exponential(r *random.Source) float64 { return -math.Log(1 - r.Fraction()) }

// during is the time that the failures take out of so much work.
func (o *outage) during(work float64, r *random.Source) (lost float64) {
	const manyFailures = 100
	expected := work / o.every
	if expected > manyFailures {
		normal := math.Sqrt(2*exponential(r)) * math.Cos(2*math.Pi*r.Fraction())
		return o.lasts * max(expected+normal*math.Sqrt(2*expected), 0)
	}
	for expected -= exponential(r); expected > 0; expected -= exponential(r) {
		lost += o.lasts * exponential(r)
	}
	return lost
}
