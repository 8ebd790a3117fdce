# The restricted translog system in systemfit: Rscript translog.R FIRMS.csv
suppressMessages(library(systemfit))

firms <- read.csv(commandArgs(trailingOnly = TRUE)[1])

fit_translog <- function() {
  data <- with(firms, {
    paid <- knowledge_payments + labour_payments + capital_payments
    k <- log(knowledge / capital)
    l <- log(labour / capital)
    data.frame(
      y = log(output / capital), k, l, kk = k^2 / 2, kl = k * l, ll = l^2 / 2,
      sk = knowledge_payments / paid, sl = labour_payments / paid
    )
  })
  systemfit(
    list(y = y ~ k + l + kk + kl + ll, K = sk ~ k + l, L = sl ~ k + l),
    method = "SUR", data = data, methodResidCov = "noDfCor", maxiter = 1000, tol = 1e-10,
    restrict.matrix = c(
      "K_(Intercept) = y_k", "K_k = y_kk", "K_l = y_kl",
      "L_(Intercept) = y_l", "L_k = y_kl", "L_l = y_ll"
    )
  )
}

fit <- fit_translog()
seconds <- min(replicate(3, system.time(fit_translog())[["elapsed"]]))
write.csv(
  data.frame(
    term = c("alpha_0", "alpha_K", "alpha_L", "beta_KK", "beta_KL", "beta_LL"),
    estimate = coef(fit)[1:6], std_error = sqrt(diag(vcov(fit)))[1:6], seconds
  ),
  row.names = FALSE
)
