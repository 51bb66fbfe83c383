\name{plot.ifda}
\alias{plot.ifda}
\title{Plot a Model}
\description{Draws the fit, the residuals or the coefficients. Lower limits are blue, and upper ones orange.}
\usage{
\method{plot}{ifda}(x, which = if (is.null(x$data)) "coefficients" else "fit",
     curves = 1:4, ...)
}
\arguments{
  \item{x}{A model from \code{\link{ifda}} or \code{\link{ifda_load}}.}
  \item{which}{\code{"fit"} draws the fitted limits over the observed intervals, or for a scalar response against them.
    \code{"residuals"} draws those against the fitted limits. \code{"coefficients"} draws each term as a line, with any
    confidence interval and simultaneous band about the dashed unshrunk estimate, or as a surface that is red above 0
    and blue below.}
  \item{curves}{The numbers or ids of the curves, or of the dated series, whose fit is drawn. A series shows its last
    eight periods, unless \code{xlim} is given.}
  \item{...}{Graphical parameters, such as \code{ylab}.}
}
\value{The model, invisibly.}
\examples{
plot(ifda(humidity ~ temperature, ifda_example("train"), id = "week", time = "hour", method = "crm"), "coefficients")
}
