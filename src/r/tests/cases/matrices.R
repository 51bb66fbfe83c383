as_matrices <- function(frame, name) {
  limit <- function(side) matrix(frame[[paste0(name, side)]], nrow = 24, dimnames = list(NULL, unique(frame$week)))
  list(lower = limit("_min"), upper = limit("_max"), argvals = as.numeric(0:23))
}
matrices <- list(y = as_matrices(train, "humidity"), x = as_matrices(train, "temperature"), unused = "anything")

test("matrices give what the table does", {
  fit <- ifda(y ~ x, matrices, method = "mcm")
  expect_same(predict(fit, list(x = as_matrices(new, "temperature")[1:2])), as_matrices(expected, "humidity"))
  expect_same(residuals(fit)$upper, matrices$y$upper - predict(fit)$upper)
  expect_condition(predict(fit, list(x = matrix(1, 12, 3))), "ifda_error", "'x' has 12 rows for 24 times")
})

test("variables have their own grids, as in the tool's files", {
  halved <- lapply(matrices$x[1:2], function(limit) limit[seq(1, 24, by = 2), ])
  data <- list(y = matrices$y[1:2], x = halved, z = lapply(as_matrices(train, "dewpoint")[1:2], `[`, 1, TRUE))
  for (name in names(data)) {
    for (side in 1:2) {
      rows <- if (name == "z") as.matrix(data$z[[side]]) else t(data[[name]][[side]])
      write.csv(rows, file.path(folder, paste0(name, side, ".csv")))
    }
  }
  predictors <- "--predictor x=x1.csv,x2.csv --predictor z=z1.csv,z2.csv"
  tool("fit --response y=y1.csv,y2.csv", predictors, "--basis-size 5 -o matrices.ifda")
  data$x <- simplify2array(data$x)
  predicted <- predict(ifda(y ~ x + z, data, basis_size = 5))
  expect_same(as.vector(predicted$lower), tool_table("predict matrices.ifda", predictors)$y_min)
})

test("matrices pair up by their names", {
  flat <- with(matrices, list(y_min = y$lower, y_max = y$upper, x_min = x$lower, x_max = x$upper))
  paired <- lapply(matrices[c("y", "x")], `[`, 1:2)
  fit <- function(formula, data) ifda(formula, data, method = "cm")
  expect_same(predict(fit(y ~ . + I(x^2), flat), flat[3:4]), predict(fit(y ~ x + I(x^2), paired)))
})

test("curves that are named in another order are refused", {
  colnames(matrices$x$lower) <- rev(colnames(matrices$x$lower))
  expect_condition(ifda(y ~ x, matrices), "ifda_error", "name their curves differently")
})
