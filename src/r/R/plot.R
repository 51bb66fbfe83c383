# Figures in base graphics, in colours that colour-blind readers can tell apart.

limit_colours <- c("#0072b2", "#d55e00")
periods_shown <- 8
most_levels_named <- 10

plot.ifda <- function(x, which = if (is.null(x$data)) "coefficients" else "fit", curves = 1:4, ...) {
  which <- match.arg(which, c("fit", "residuals", "coefficients"))
  if (which == "coefficients") {
    if (is_dynamic(x)) plot_usual(coef(x), x, ...) else plot_coefficients(quietly(coef(x)), ...)
    return(invisible(x))
  }
  table <- training_fit(x)$table
  places <- fit_columns(table, x)
  fit <- as.matrix(table[places])
  observed <- as.matrix(table[places + length(places)])
  if (which == "residuals") {
    plot_points(fit, observed - fit, c("Fitted", "Residual"), slope = 0, ...)
  } else if (is_dynamic(x) || x$summary$response$scalar) {
    plot_points(fit, observed, c("Fitted", "Observed"), slope = 1, ...)
  } else {
    plot_curves(table[seq_len(places[1] - 1)], fit, observed, curves, x$summary$response, ...)
  }
  invisible(x)
}

# Starts a panel, with the caller's graphical parameters over the usual ones.
start_panel <- function(x, y, usual, ...) {
  do.call(plot, c(list(quote(x), quote(y), type = "n"), utils::modifyList(usual, list(...))))
}

# Calls `draw` on each item, six to a page.
in_panels <- function(items, draw) {
  old <- graphics::par(mfrow = grDevices::n2mfrow(min(length(items), 6)), mar = c(4, 4, 2.5, 1), cex.main = 1)
  asked <- grDevices::devAskNewPage(length(items) > 6 && grDevices::dev.interactive())
  on.exit({
    graphics::par(old)
    grDevices::devAskNewPage(asked)
  })
  for (item in items) draw(item)
}

plot_points <- function(x, y, titles, slope, ...) {
  start_panel(range(x, na.rm = TRUE), range(y, na.rm = TRUE), list(xlab = titles[1], ylab = titles[2]), ...)
  graphics::matpoints(x, y, pch = c(1, 2), cex = 0.6, col = limit_colours)
  graphics::abline(0, slope)
  if (ncol(y) > 1) {
    graphics::legend("topleft", c("lower", "upper"), pch = c(1, 2), col = limit_colours, bty = "n")
  }
}

# What is usual for the first series, and each predictor's effect. After the ids come kind, name, at and label.
plot_usual <- function(table, model, ...) {
  ids <- seq_along(model$summary[["id"]])
  if (nrow(table) == 0) {
    fail("The series shows no day, week or year, and has no predictor, so there is nothing usual to draw.")
  }
  is_first <- Reduce(`&`, lapply(table[ids], function(id) id %in% id[1]), TRUE)
  table <- table[is_first, setdiff(seq_along(table), ids)]
  curves <- paste(table[[1]], table[[2]])
  in_panels(split(table, factor(curves, unique(curves))), function(curve) {
    limits <- as.matrix(curve[-(1:4)])
    is_named <- !curve[1, 1] %in% c("day", "number")
    titles <- list(xlab = curve[1, 2], ylab = model$summary$response$name, xaxt = if (is_named) "n" else "s")
    start_panel(range(curve[[3]]), range(limits), titles, ...)
    if (is_named) {
      graphics::axis(1, curve[[3]], abbreviate(curve[[4]], 3, named = FALSE))
    }
    type <- if (curve[1, 1] == "levels") "p" else "l"
    graphics::matlines(curve[[3]], limits, type = type, lty = 1, pch = c(1, 2), col = limit_colours)
  })
}

# The last key is the time, and the others name a curve or a dated series.
plot_curves <- function(keys, fit, observed, curves, response, ...) {
  ids <- if (ncol(keys) > 1) do.call(paste, unname(keys[-ncol(keys)])) else rep("", nrow(keys))
  shown <- if (is.numeric(curves)) stats::na.omit(unique(ids)[curves]) else intersect(curves, ids)
  if (length(shown) == 0) {
    fail("`curves` names none of the fitted curves. Give their numbers, or ids such as '", ids[1], "'.")
  }
  times <- keys[[ncol(keys)]]
  if (is.character(times) || is.factor(times)) {
    times <- infer(as.character(times))
  }
  in_panels(shown, function(id) {
    rows <- which(ids == id)
    if (is.null(list(...)[["xlim"]])) {
      rows <- utils::tail(rows, periods_shown * response$points)
    }
    time <- if (is.character(times)) seq_along(rows) else times[rows]
    usual <- list(main = id, xlab = names(keys)[ncol(keys)], ylab = response$name)
    values <- range(fit[rows, ], observed[rows, ], na.rm = TRUE)
    start_panel(range(time, na.rm = TRUE), values + c(0, 0.1) * diff(values), usual, ...)
    graphics::polygon(c(time, rev(time)), c(observed[rows, 1], rev(observed[rows, 2])), col = "grey85", border = NA)
    graphics::matlines(as.numeric(time), fit[rows, , drop = FALSE], lty = 1, lwd = 2, col = limit_colours)
    graphics::legend(
      "top", c("observed", "lower", "upper"),
      col = c("grey85", limit_colours), lwd = c(8, 2, 2), horiz = TRUE, bty = "n", cex = 0.8, seg.len = 1
    )
  })
}

plot_coefficients <- function(table, ...) {
  table$level <- if (is.null(table$level)) NA else table$level
  table$title <- term_titles(table)
  # A surface has a panel for each level, where lines share one.
  is_number <- is.na(table$s) & is.na(table$t)
  is_apart <- !is.na(table$level) & (is_number | (!is.na(table$s) & !is.na(table$t)))
  table$title[is_apart] <- paste(table$title, table$level)[is_apart]
  functions <- table[!is_number, ]
  panels <- split(functions, factor(functions$title, unique(functions$title)))
  in_panels(c(panels, if (any(is_number)) list(table[is_number, ])), function(rows) {
    if (!anyNA(rows$s) && !anyNA(rows$t)) {
      plot_surface(rows, ...)
    } else if (anyNA(rows$s) && anyNA(rows$t)) {
      plot_numbers(rows)
    } else {
      plot_slopes(rows, if (anyNA(rows$t)) "s" else "t", ...)
    }
  })
}

# An additive model's terms have names, which say their part too.
term_titles <- function(table) {
  titles <- ifelse(is.na(table$part), table$term, paste(table$term, table$part))
  if (!is.null(table$name)) {
    titles <- ifelse(is.na(table$name), titles, table$name)
  }
  paste0(table$equation, ": ", titles)
}

plot_surface <- function(rows, ...) {
  s <- sort(unique(rows$s))
  t <- sort(unique(rows$t))
  values <- replace(matrix(NA_real_, length(s), length(t)), cbind(match(rows$s, s), match(rows$t, t)), rows$estimate)
  start_panel(range(s), range(t), list(main = rows$title[1], xlab = "s", ylab = "t", xaxs = "i", yaxs = "i"), ...)
  colours <- grDevices::hcl.colors(51, "Blue-Red 3")
  graphics::image(s, t, values, zlim = c(-1, 1) * max(abs(rows$estimate)), col = colours, add = TRUE)
  if (min(dim(values)) > 1 && diff(range(rows$estimate)) > 0) {
    graphics::contour(s, t, values, nlevels = 5, add = TRUE)
  }
}

# Here and below, with any confidence interval, and the unshrunk estimate on which it is centred.
plot_numbers <- function(rows) {
  places <- rev(seq_len(nrow(rows)))
  limits <- range(0, rows[c("estimate", "ci_lo", "ci_hi")], na.rm = TRUE)
  graphics::dotchart(rows$estimate[places], rows$title[places], pch = 19, xlim = limits, xlab = "Estimate")
  graphics::segments(rows$ci_lo, places, rows$ci_hi, places)
  graphics::points(rows$unshrunk, places)
  graphics::abline(v = 0, lty = 3)
}

plot_slopes <- function(rows, axis, ...) {
  usual <- list(main = rows$title[1], xlab = axis, ylab = "Estimate")
  drawn <- rows[c("estimate", "ci_lo", "ci_hi", "band_lo", "band_hi")]
  start_panel(range(rows[[axis]]), range(drawn, na.rm = TRUE), usual, ...)
  slopes <- split(rows, match(rows$level, unique(rows$level)))
  colours <- if (length(slopes) == 1) limit_colours[1] else grDevices::hcl.colors(length(slopes), "viridis")
  for (slope in slopes) {
    time <- slope[[axis]]
    graphics::polygon(c(time, rev(time)), c(slope$band_lo, rev(slope$band_hi)), col = "grey93", border = NA)
    graphics::polygon(c(time, rev(time)), c(slope$ci_lo, rev(slope$ci_hi)), col = "grey85", border = NA)
    graphics::lines(time, slope$unshrunk, lty = 2)
  }
  graphics::abline(h = 0, lty = 3)
  Map(function(slope, colour) graphics::lines(slope[[axis]], slope$estimate, lwd = 2, col = colour), slopes, colours)
  if (!anyNA(rows$level) && length(slopes) <= most_levels_named) {
    graphics::legend("topright", unique(rows$level), col = colours, lwd = 2, bty = "n", cex = 0.8)
  }
}
