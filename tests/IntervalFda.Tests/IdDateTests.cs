using System.Globalization;

namespace IntervalFda.Tests;

/// <summary>Curves whose ids hold dates are dated, and so are tested forward in time.</summary>
public class IdDateTests
{
    [Theory]
    [InlineData("'JFK 'yyyy-MM-dd")]
    [InlineData("yyyy'/'M'/'d")]
    [InlineData("'site7_'yyyyMMdd")]
    [InlineData("dd.MM.yyyy")]
    [InlineData("d'/'M'/'yy")]
    [InlineData("M'/'d'/'yyyy")]
    [InlineData("dd-MMM-yyyy")]
    [InlineData("MMMM d, yyyy")]
    public void DaysAreReadInAnySpelling(string format)
    {
        // Ten days cannot show by their numbers which of them is the month.
        foreach (int count in new[] { 10, 400 })
        {
            DateOnly[] days = [.. Enumerable.Range(0, count).Select(new DateOnly(2019, 3, 1).AddDays)];
            string[] ids = Array.ConvertAll(days, day => day.ToString(format, CultureInfo.InvariantCulture));
            Assert.Equal(days.Select(day => (int?)day.DayNumber), Array.ConvertAll(ids, IdDates.Reader(ids)!));
        }
    }

    [Theory]
    [InlineData("2013-W02", 2013, 1, 7)]
    [InlineData("EWR 2020W53", 2020, 12, 28)]
    [InlineData("2013-11", 2013, 11, 1)]
    public void AWeekOrAMonthIsItsFirstDay(string id, int year, int month, int day) =>
        Assert.Equal(new DateOnly(year, month, day).DayNumber, IdDates.Reader([id])!(id));

    [Theory]
    [InlineData("EWR-W04", "EWR-W05")]
    [InlineData("2013-01-05", "total")]
    [InlineData("20130105", "20139999")]
    [InlineData("1.2.10", "1.2.11")]
    [InlineData("2011-12", "2012-13")]
    public void OtherIdsAreNoDates(string first, string second) => Assert.Null(IdDates.Reader([first, second]));
}
