\name{ifda_aggregate}
\alias{ifda_aggregate}
\title{Pool Raw Readings into Intervals}
\description{Runs \command{ifda aggregate}.}
\usage{
ifda_aggregate(data, value, id = NULL, time = NULL, ..., columns = NULL)
}
\arguments{
  \item{data}{A data frame, or the path of a file.}
  \item{value}{The names of the columns of readings.}
  \item{id, time, columns}{As in \code{\link{ifda}}.}
  \item{...}{Any option of \command{ifda aggregate --help}, such as \code{every = "day"}.}
}
\value{A data frame of the ids, the time, and \code{NAME_min} and \code{NAME_max} for each value.}
\examples{
head(ifda_aggregate(ifda_example("hourly"), "temperature", id = "airport", time = "time", every = "day"))
}
