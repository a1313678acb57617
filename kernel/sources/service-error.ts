/** The service was not reached, was not trusted, gave a bad status, refused the query, or made no sense. */
export type Failure = 'network' | 'certificate' | 'http' | 'query' | 'reply'

/** It has no `cause`, since Node's own errors can lead to the request and so to its credentials. */
export class ServiceError extends Error {
  override name = 'ServiceError'

  constructor(
    readonly kind: Failure,
    message: string,
    readonly status?: number,
  ) {
    super(message)
  }
}
