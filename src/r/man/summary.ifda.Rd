\name{summary.ifda}
\alias{summary.ifda}
\alias{print.ifda}
\alias{print.summary.ifda}
\alias{coef.ifda}
\alias{nobs.ifda}
\title{Describe a Model}
\description{The summary of \command{ifda show}, and the table of \command{ifda coefficients}.}
\usage{
\method{summary}{ifda}(object, ...)

\method{coef}{ifda}(object, points = NULL, level = NULL, ...)

\method{nobs}{ifda}(object, ...)

\method{print}{ifda}(x, ...)
}
\arguments{
  \item{object, x}{A model from \code{\link{ifda}} or \code{\link{ifda_load}}.}
  \item{points}{How many evenly spaced times to take in each domain; by default a variable's own.}
  \item{level}{The level of the intervals; 0.95 by default.}
  \item{...}{For \code{summary} and \code{coef}, any option of the tool's command.}
}
\value{
  \code{summary} gives a list with the names of \command{ifda show --json}, which prints as the tool's text.
  \code{coef} gives a data frame with a row for each equation, term and time or pair of times. \code{nobs} gives the
  number of curves.
}
\examples{
model <- ifda(humidity ~ temperature, ifda_example("train"), id = "week", time = "hour")
summary(model)
head(coef(model, points = 5))
}
