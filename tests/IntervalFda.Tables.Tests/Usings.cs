global using IntervalFda.Tables.Text;
global using static System.FormattableString;
global using static IntervalFda.Tables.Tests.Reading;
