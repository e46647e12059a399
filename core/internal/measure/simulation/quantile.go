package simulation

import "math"

// RankOf is the index, in so many sorted values, of the least that this share of them does not exceed.
func RankOf(share float64, count int) int {
	const roundingError = 1e-9
	return min(max(int(math.Ceil(share*float64(count)-roundingError))-1, 0), count-1)
}

// Quantile is the least of the values that this share of them does not exceed. It reorders them (Hoare 1961).
func Quantile(values []int, share float64) int {
	rank := RankOf(share, len(values))
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[rank], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j], i, j = values[j], values[i], i+1, j-1
			}
		}
		if j < rank {
			low = i
		}
		if rank < i {
			high = j
		}
	}
	return values[rank]
}
