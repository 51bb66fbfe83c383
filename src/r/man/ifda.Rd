\name{ifda}
\alias{ifda}
\title{Fit a Model of Dated Series or of Interval-Valued Curves}
\description{
  Runs \command{ifda fit}. The package has no statistics of its own, so every method, option and back end of the tool is
  available, and the numbers are the tool's to the last bit.
}
\usage{
ifda(formula, data, id = NULL, time = NULL, ..., columns = NULL,
     subset = NULL)
}
\arguments{
  \item{formula}{The response and the predictors, as in \code{\link{lm}}. A variable \code{x} finds a pair of columns such
    as \code{x_min} and \code{x_max}, or else one column \code{x}. \code{log(x)} models it on the log scale, and
    \code{factor(x)} makes categories of numbers. See below for \code{.}, \code{a * b} and \code{y ~ 1}.}
  \item{data}{A data frame, a list of matrices (see below), or the path of a file that the tool reads.}
  \item{id}{The names of the columns that tell curves or dated series apart.}
  \item{time}{The name of the column of times or dates. Without it, each row is one observation.}
  \item{...}{Any option of \command{ifda fit --help}, with \code{_} for \code{-}: \code{method = "additive"},
    \code{resamples = 500}, \code{basis_size = c(8, dewpoint = 5)}, \code{period = "week"}, \code{lag = 1} or
    \code{report = "fit.html"}. \code{progress} says whether to show progress, by default in an interactive session.
    \code{mpi} takes the words that start the ranks, as in \code{c("mpiexec", "-n", 3)}.}
  \item{columns}{The columns of variables whose names do not find them, as in \code{list(t = c("Low", "High"))} or
    \code{list(t = c(centre = "C", range = "R"))}.}
  \item{subset}{The rows of a data frame to use: a condition on its columns, or their numbers.}
}
\section{Formulas}{
  \code{.} is every variable but the response, the ids, the time and the group. \code{y ~ 1} forecasts a dated series
  from its own past. Its predictors are known ahead, and those of \code{past = ~ close} only as far as the response is.
  Terms such as \code{a:b}, \code{I(x^2)} and \code{sqrt(x)} are computed row by row, on intervals by
  interval arithmetic. A function of whole columns, such as \code{poly} or \code{mean}, is refused.
}
\section{Matrices}{
  In a named list, a variable is \code{list(lower, upper)}, two matrices with a row for each time and a column for each
  curve, as the package \pkg{fda} keeps them, or two entries \code{x_min} and \code{x_max}.
  One matrix holds plain numbers, and an array of two layers both limits.
  Vectors are scalars, factors or groups. The times are the variable's element \code{argvals}, or else row names that
  are numbers, or else count from 1. Those of new curves are by default the training times.
}
\section{Conditions}{
  The tool's warnings have the class \code{ifda_warning}, and its errors \code{ifda_error}. An interrupt stops the tool.
}
\value{
  An object of class \code{ifda}, which survives \code{\link{saveRDS}}. Its element \code{summary} is what
  \command{ifda fit --json} prints, and \code{data} holds the training data. \code{\link{update.ifda}} fits it again, or
  moves it past new rows.
}
\seealso{\code{\link{predict.ifda}}, \code{\link{summary.ifda}}, \code{\link{plot.ifda}}, \code{\link{ifda_evaluate}}}
\examples{
model <- ifda(humidity ~ temperature + dewpoint, ifda_example("train"), id = "week", time = "hour", resamples = 500)
model
}
