#!/usr/bin/Rscript
# SPDX-License-Identifier: GPL-2.0-only
# R, with a data frame, summaries of it and a linear model.
# Packages: r-base-core
# Pages: 768

rows <- 100000
sales <- data.frame(
  discount = rnorm(rows),
  price = round(rlnorm(rows, meanlog = 3), 2),
  shop = sample(500, rows, replace = TRUE),
  state = sample(state.name, rows, replace = TRUE)
)
means <- aggregate(price ~ state + shop, sales, mean)
model <- lm(price ~ discount + shop, sales)
by_shop <- split(sales, sales$shop)
system("hold")
