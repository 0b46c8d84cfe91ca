/** One try at delivering a webhook, from GitHub's log. */
export interface DeliveryAttempt {
  /** Too large for a number. */
  id: string;
  /** The same for every try at one webhook. */
  guid: string;
  delivered_at: string;
  redelivery: boolean;
  /** 0 when no answer came. */
  status_code: number;
}
