\name{ifda_evaluate}
\alias{ifda_evaluate}
\alias{print.ifda_evaluation}
\title{Rank the Methods on Held-Out Data}
\description{Runs \command{ifda evaluate}.}
\usage{
ifda_evaluate(formula, data, id = NULL, time = NULL, ..., columns = NULL,
              subset = NULL, test = NULL, by_split = FALSE,
              predictions = FALSE, compare = NULL)
}
\arguments{
  \item{formula, data, id, time, columns, subset}{As in \code{\link{ifda}}.}
  \item{...}{Any option of \command{ifda evaluate --help}, such as \code{method = c("crm", "mcm")}, \code{folds = 5} or
    \code{forward = "year"}, and for a series \code{past = ~ close} or \code{origin = "12:00"}.}
  \item{test}{Data to test on, after fitting all of \code{data}.}
  \item{by_split}{Whether the scores have a row for each split and method. \code{summary} is then empty.}
  \item{predictions}{Whether to keep every held-out prediction.}
  \item{compare}{Predictions of your own, to be scored on the same rows: a data frame or a path, or a named list
    of them.}
}
\value{
  A list of class \code{ifda_evaluation}. \code{scores} is a data frame with a row for each method, best first,
  \code{summary} the rest of \command{ifda evaluate --json}, and \code{predictions} a data frame or \code{NULL}.
}
\examples{
ifda_evaluate(humidity ~ temperature, ifda_example("train"), id = "week", time = "hour", method = "crm", folds = 3)
}
