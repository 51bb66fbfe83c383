\name{update.ifda}
\alias{update.ifda}
\title{Move a Model Past New Rows, or Fit It Again}
\description{
  Given rows, it runs \command{ifda update}, which moves a dynamic model's state past them without a new fit. Given a
  formula or options, it fits any model again, as \code{\link{update}} does for \code{\link{lm}}.
}
\usage{
\method{update}{ifda}(object, newdata, ...)
}
\arguments{
  \item{object}{A model from \code{\link{ifda}} or \code{\link{ifda_load}}.}
  \item{newdata}{A data frame or a file with the rows since the model's last, or else a change to the formula.}
  \item{...}{With rows, \code{columns} and any option of \command{ifda update}. Otherwise, the arguments to change.}
}
\value{A new model.}
\examples{
days <- data.frame(date = as.Date("2020-01-01") + 0:99, y = sin(1:100))
model <- ifda(y ~ 1, days[1:90, ], time = "date")
ifda_forecast(update(model, days[91:100, ]))
}
