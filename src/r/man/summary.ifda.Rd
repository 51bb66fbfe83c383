\name{summary.ifda}
\alias{summary.ifda}
\alias{print.ifda}
\alias{print.summary.ifda}
\alias{coef.ifda}
\alias{confint.ifda}
\alias{nobs.ifda}
\title{Describe a Model}
\description{The summary of \command{ifda show}, and the table of \command{ifda coefficients}.}
\usage{
\method{summary}{ifda}(object, ...)

\method{coef}{ifda}(object, points = NULL, level = NULL, ...)

\method{confint}{ifda}(object, parm, level = 0.95, ..., simultaneous = FALSE)

\method{nobs}{ifda}(object, ...)

\method{print}{ifda}(x, ...)
}
\arguments{
  \item{object, x}{A model from \code{\link{ifda}} or \code{\link{ifda_load}}.}
  \item{points}{How many evenly spaced times to take in each domain; by default a variable's own.}
  \item{level}{The level of the intervals; 0.95 by default.}
  \item{parm}{The predictors' names, or the names or numbers of rows; by default all.}
  \item{simultaneous}{Whether to give the band that holds a term's whole curve or surface at once.}
  \item{...}{For \code{summary}, \code{coef} and \code{confint}, any option of the tool's command.}
}
\value{
  \code{summary} gives a list with the names of \command{ifda show --json}, which prints as the tool's text.
  \code{coef} gives a data frame with a row for each equation, term and time or pair of times. \code{confint} gives
  a matrix with the same rows, for a model that was fitted with \code{bootstrap}. An interval that would not hold its
  level is \code{NA}, with a warning. \code{nobs} gives the number of curves.
}
\examples{
model <- ifda(humidity ~ temperature, ifda_example("train"), id = "week", time = "hour", method = "crm")
summary(model)
head(coef(model, points = 5))
}
