\name{ifda_example}
\alias{ifda_example}
\title{New York Weather}
\description{
  Temperature, dew point and humidity at New York's three airports in 2013. \command{ifda example DIR} writes the same
  data, with their source and licence.
}
\usage{
ifda_example(name = c("train", "test", "hourly"))
}
\arguments{
  \item{name}{Weekly curves of the range at each hour, to train or to test on, or the hourly readings behind them.}
}
\value{A data frame.}
