\name{predict.ifda}
\alias{predict.ifda}
\alias{ifda_forecast}
\alias{fitted.ifda}
\alias{residuals.ifda}
\title{Predict and Forecast}
\description{
  \code{predict} gives the limits of new curves, and \code{ifda_forecast} those of the periods after each series' last,
  for a dynamic model or one with lags. \code{fitted} and \code{residuals} give the predicted, and the observed less the predicted,
  limits at the observed points of the training data.
}
\usage{
\method{predict}{ifda}(object, newdata = training_data(object), level = NULL, ...,
        columns = NULL)

ifda_forecast(object, newdata = NULL, horizon = NULL,
              level = NULL, ..., columns = NULL)

\method{fitted}{ifda}(object, ...)

\method{residuals}{ifda}(object, ...)
}
\arguments{
  \item{object}{A model from \code{\link{ifda}} or \code{\link{ifda_load}}.}
  \item{newdata}{The predictors, or the history to forecast from, in any form that \code{\link{ifda}} takes. By default
    the training data, which a loaded model lacks. A dynamic model forecasts from its own state, and needs only the rows
    since then and the predictors ahead.}
  \item{level}{Adds a band around each limit, such as 0.95. A forecast takes several.}
  \item{horizon}{How many periods ahead; 1 by default.}
  \item{...}{Any option of \command{ifda predict} or \command{ifda forecast}, such as \code{bands = "conformal"}.
    \code{fitted} and \code{residuals} take none.}
  \item{columns}{As in \code{\link{ifda}}, where the new data have other names.}
}
\value{
  A data frame with the tool's columns: the ids and the time, with the types that they had, \code{NAME_min},
  \code{NAME_max} (for a dynamic model, the data's own names) and any bands. For matrices, a list of the matrices \code{lower} and \code{upper}, any bands such as
  \code{lower_lo}, and \code{argvals}.
}
\examples{
model <- ifda(humidity ~ temperature, ifda_example("train"), id = "week", time = "hour", method = "crm")
head(predict(model, ifda_example("test"), level = 0.95))
}
