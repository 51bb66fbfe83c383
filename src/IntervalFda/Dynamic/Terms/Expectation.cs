using IntervalFda.Dynamic.Data;

namespace IntervalFda.Dynamic.Terms;

/// <summary>A standardised value, observed or forecast, as what is usual and the departure from that.</summary>
internal readonly record struct Expectation(long Position, Pair Usual, Pair Departure)
{
    public Pair Value => Usual + Departure;
}
